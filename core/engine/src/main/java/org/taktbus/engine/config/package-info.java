/** Reading the files that users write, for every protocol: encodings, limits, TOML and the reporting of mistakes. */
package org.taktbus.engine.config;
