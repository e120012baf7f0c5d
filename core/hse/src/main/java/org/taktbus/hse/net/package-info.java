/** UDP and TCP for the machines: on real sockets, or as frames on the simulator. */
package org.taktbus.hse.net;
