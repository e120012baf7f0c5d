/** {@code takt analyze}: the story of a capture, read as a stream in constant memory. */
package org.taktbus.cli.analyze;
