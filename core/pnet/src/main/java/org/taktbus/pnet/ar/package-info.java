/** The ARPM and DLPM (IEC 61158-6-4, clauses 9 and 10): routing between endpoints and links. */
package org.taktbus.pnet.ar;
