/** The concise device configuration (CDC): a network's settings as ordered writes to dictionaries. */
package org.taktbus.powerlink.concise;
