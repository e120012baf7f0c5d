package org.taktbus.powerlink.service;

import org.jspecify.annotations.Nullable;
import org.taktbus.engine.ConfigurationException;

/** An error that a device reports of itself. Immutable. Two with the same profile and code are the same error. */
public final class DeviceError {
    private static final int LAST_PROFILE = 0xFFF;
    private static final int VENDOR = 1;

    private final int profile;
    private final int code;
    private final int registerBits;
    private final long information;

    private DeviceError(int profile, int code, int registerBits, long information) {
        this.profile = profile;
        this.code = code;
        this.registerBits = registerBits;
        this.information = information;
    }

    /** An error whose code, of 16 bits, the vendor defines. */
    public static DeviceError vendor(int code) {
        return of(VENDOR, code);
    }

    /** An error whose code, of 16 bits, a profile defines: 2 for POWERLINK's own, or a device profile such as 402. */
    public static DeviceError of(int profile, int code) {
        if (profile < VENDOR || profile > LAST_PROFILE || code >>> Short.SIZE != 0) {
            throw new ConfigurationException(
                    "a profile is from 1 to 4095 and an error code from 0 to 0xFFFF, not %d and 0x%X"
                            .formatted(profile, code));
        }
        return new DeviceError(profile, code, 0, 0);
    }

    /**
     * With bits that it sets in the error register (1001h) while it is active: 0x02 current, 0x04 voltage, 0x08
     * temperature, 0x10 communication, 0x20 device profile, 0x80 vendor. Any active error sets 0x01.
     */
    public DeviceError withRegisterBits(int bits) {
        if ((bits & ~0xBF) != 0) {
            throw new ConfigurationException("the error register has the bits 0xBF, not 0x%X".formatted(bits));
        }
        return new DeviceError(profile, code, bits, information);
    }

    /** With further information, whose meaning depends on the code. */
    public DeviceError withInformation(long value) {
        return new DeviceError(profile, code, registerBits, value);
    }

    /** Who defines the code. */
    public int profile() {
        return profile;
    }

    /** The error code. */
    public int code() {
        return code;
    }

    /** Its bits in the error register. */
    public int registerBits() {
        return registerBits;
    }

    /** The further information. */
    public long information() {
        return information;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof DeviceError error && profile == error.profile && code == error.code;
    }

    @Override
    public int hashCode() {
        return profile << Short.SIZE | code;
    }

    @Override
    public String toString() {
        return "error 0x%04X of profile %d".formatted(code, profile);
    }
}
