/** Objects addressed by index and sub-index, as several protocols have them. */
package org.taktbus.engine.dictionary;
