package org.taktbus.hse.service;

/**
 * What FMS Identify answers.
 *
 * @param vendor the vendor's name
 * @param model the model's
 * @param revision the vendor's revision
 */
public record Product(String vendor, String model, String revision) {}
