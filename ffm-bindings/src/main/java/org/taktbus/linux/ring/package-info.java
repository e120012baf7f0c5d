/** What the links over rings in mapped memory share. */
package org.taktbus.linux.ring;
