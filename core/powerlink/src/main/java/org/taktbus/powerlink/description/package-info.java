/** Device descriptions (XDD) and device configurations (XDC), after EPSG DS 311. */
package org.taktbus.powerlink.description;
