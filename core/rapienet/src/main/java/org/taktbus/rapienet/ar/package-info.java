/** Application relationships (IEC 61158-5-21, 6.1.4 and 6.2). */
package org.taktbus.rapienet.ar;
