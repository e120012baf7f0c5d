package org.taktbus.hse.service;

/**
 * What a device says of itself in system management.
 *
 * @param address its IPv4 address
 * @param deviceId the name that its maker gave it
 * @param tag its PD tag; empty until it has been assigned one
 * @param index its device index; 0 until then
 * @param duplicateTag whether it has found another device with its tag
 * @param timeSynchronized whether its clock follows its time server
 */
public record DeviceIdentity(
        String address, String deviceId, String tag, int index, boolean duplicateTag, boolean timeSynchronized) {}
