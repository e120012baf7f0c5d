/** FOUNDATION Fieldbus HSE (IEC 61158 Type 5). Start with {@link org.taktbus.hse.Hse}. */
package org.taktbus.hse;
