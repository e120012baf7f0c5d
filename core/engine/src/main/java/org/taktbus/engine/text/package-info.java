/** Reading and writing what people type: durations, near matches, and text that must stay text. */
package org.taktbus.engine.text;
