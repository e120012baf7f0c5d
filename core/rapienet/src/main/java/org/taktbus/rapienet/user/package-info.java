/** Carries other threads' service calls to the endpoints on the cycle thread. */
package org.taktbus.rapienet.user;
