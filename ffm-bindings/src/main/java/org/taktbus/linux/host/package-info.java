/** What the command needs from the host besides a link: a private network, and read-only checks. */
package org.taktbus.linux.host;
