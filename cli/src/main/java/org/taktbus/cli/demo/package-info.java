/** {@code takt demo}: for each protocol a controller and its devices, written with the public API alone. */
package org.taktbus.cli.demo;
