/** Frames in words. */
package org.taktbus.rapienet.analysis;
