/** {@code takt bench}: runs the benchmarks in processes of their own, and judges them. */
package org.taktbus.cli.bench;
