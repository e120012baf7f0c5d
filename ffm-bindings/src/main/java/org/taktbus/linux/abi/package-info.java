/**
 * The kernel's interface on 64-bit little-endian Linux, under the names of its headers. A nested class is a struct: its
 * size and the offsets of its fields. {@code native/abi-probe.c} checks every figure.
 */
package org.taktbus.linux.abi;
