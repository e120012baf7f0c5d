/** The services of IEC 61158-5-21 (RAPIEnet): start at {@link org.taktbus.rapienet.Rapienet}. */
package org.taktbus.rapienet;
