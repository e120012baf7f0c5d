/** Published values: all of HSE that runs on the cycle thread. */
package org.taktbus.hse.cycle;
