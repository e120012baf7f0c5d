/** IEC 61158-6-4 (P-NET): start at {@link org.taktbus.pnet.Pnet}. */
package org.taktbus.pnet;
