/** A PCI device in this process's hands. See the kernel's driver-api/vfio. */
package org.taktbus.linux.vfio;
