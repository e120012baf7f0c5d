package org.taktbus.cli.bench;

/** Two interfaces that are joined, and the CPU of each end. */
record Cable(String controller, int controllerCpu, String devices, int devicesCpu) {}
