/** The application relationship machines of 4.8, and the batching of 4.9. */
package org.taktbus.hse.session;
