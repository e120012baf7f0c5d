/** The commands that work on files alone. */
package org.taktbus.cli.files;
