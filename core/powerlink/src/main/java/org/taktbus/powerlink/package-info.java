/** IEC 61158 Type 13 (POWERLINK). Start at {@link org.taktbus.powerlink.Powerlink}. */
package org.taktbus.powerlink;
