/** What every command shares: its two output streams, failures, and the signal to stop. */
package org.taktbus.cli.console;
