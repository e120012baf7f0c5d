/** Capture files: pcap and pcapng. */
package org.taktbus.engine.capture;
