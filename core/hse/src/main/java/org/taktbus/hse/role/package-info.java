/** A host or a set of devices, put together for the engine. */
package org.taktbus.hse.role;
