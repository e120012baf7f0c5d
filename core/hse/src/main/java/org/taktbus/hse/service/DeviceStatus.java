package org.taktbus.hse.service;

/**
 * A device's status, as raw numbers: IEC 61158-6-5 does not say what they mean.
 *
 * @param logical 0 to 255
 * @param physical 0 to 255
 * @param localDetail 24 bits
 */
public record DeviceStatus(int logical, int physical, int localDetail) {}
