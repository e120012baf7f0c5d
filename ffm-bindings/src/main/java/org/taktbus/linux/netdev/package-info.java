/** The kernel's network interfaces, seen through netlink and so always in the calling thread's namespace. */
package org.taktbus.linux.netdev;
