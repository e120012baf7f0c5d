/** What a node holds and where it is connected. */
package org.taktbus.pnet.model;
