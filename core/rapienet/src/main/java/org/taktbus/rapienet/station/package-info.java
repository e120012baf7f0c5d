/** The two roles, put together from the service elements. */
package org.taktbus.rapienet.station;
