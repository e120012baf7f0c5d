/** The AP, SDO and PDO service elements (IEC 61158-5-21, 6.1.1 to 6.1.3). */
package org.taktbus.rapienet.ase;
