/** XML files read safely into a small tree that knows its lines. */
package org.taktbus.powerlink.xml;
