/** The commands for bringing a machine up: {@code scan}, {@code read}, {@code write} and {@code top}. */
package org.taktbus.cli.commission;
