/** The link over AF_XDP rings. See the kernel's networking/af_xdp. */
package org.taktbus.linux.xdp;
