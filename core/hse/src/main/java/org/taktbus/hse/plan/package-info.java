/** A configured HSE network as plain data, and the wire form of its values. */
package org.taktbus.hse.plan;
