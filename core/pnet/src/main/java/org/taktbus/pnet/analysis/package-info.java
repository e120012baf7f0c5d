/** Frames in words. */
package org.taktbus.pnet.analysis;
