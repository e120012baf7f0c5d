/** The standard's data types. */
package org.taktbus.rapienet.types;
