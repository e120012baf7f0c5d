/** The server's side: the real endpoint (IEC 61158-6-4, 8.2.3) and the variables behind it. */
package org.taktbus.pnet.real;
