/** Takt's own transfer syntax, since IEC 61158-5-21 has none. No other package knows an octet of it. */
package org.taktbus.rapienet.codec;
