/** Received frames as the immutable values that users get. Never on the cycle thread. */
package org.taktbus.powerlink.report;
