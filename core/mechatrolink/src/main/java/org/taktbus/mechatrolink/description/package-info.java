/** What master and slave both know of a slave. */
package org.taktbus.mechatrolink.description;
