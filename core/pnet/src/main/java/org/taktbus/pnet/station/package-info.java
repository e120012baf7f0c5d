/** The two roles, put together from the machines. */
package org.taktbus.pnet.station;
