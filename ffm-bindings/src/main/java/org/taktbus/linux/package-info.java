/** Links to a real network on Linux: start at {@link org.taktbus.linux.Links}. */
package org.taktbus.linux;
