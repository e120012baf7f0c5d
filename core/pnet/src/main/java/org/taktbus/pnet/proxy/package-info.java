/** The client's side: proxy endpoints (IEC 61158-6-4, 8.2.2). */
package org.taktbus.pnet.proxy;
