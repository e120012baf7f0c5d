/** System calls through FFM, and the small objects that own what they return. */
package org.taktbus.linux.sys;
