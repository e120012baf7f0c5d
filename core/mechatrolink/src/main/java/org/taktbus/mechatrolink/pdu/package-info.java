/** The PDUs of IEC 61158-6-24, clause 4, read and written in place. Offsets start at 0. */
package org.taktbus.mechatrolink.pdu;
