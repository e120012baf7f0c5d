/** The octets of APDUs and values (IEC 61158-6-4, clause 5). */
package org.taktbus.pnet.apdu;
