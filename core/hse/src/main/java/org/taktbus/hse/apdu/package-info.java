/** The APDUs of IEC 61158-6-5, 4.3. Everything is big-endian. */
package org.taktbus.hse.apdu;
