/** HSE in captures. */
package org.taktbus.hse.analysis;
