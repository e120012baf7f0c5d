package org.taktbus.linux.vfio;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.taktbus.engine.TaktException;
import org.taktbus.linux.intel.IntelOpener;
import org.taktbus.linux.sys.NativeAccess;
import org.taktbus.testing.Needs;

/** The remedies, on a copy of the few files of sysfs that are read. The guest checks them on the real ones. */
class PciDeviceTest {
    private static final String NIC = "0000:03:00.0";
    private static final String NEIGHBOUR = "0000:03:00.1";

    @TempDir
    Path root;

    private Path folder(String address) throws IOException {
        return Files.createDirectories(root.resolve("sys/bus/pci/devices").resolve(address));
    }

    private void bind(String address, String driver) throws IOException {
        Files.deleteIfExists(folder(address).resolve("driver"));
        Files.createSymbolicLink(folder(address).resolve("driver"), Path.of("../drivers", driver));
    }

    private void assertRefused(String address, String... words) {
        assertThatThrownBy(() -> IntelOpener.check(new PciDevice(root, address)))
                .isInstanceOf(TaktException.class)
                .hasMessageContainingAll(words);
    }

    @BeforeEach
    void plugIn() throws IOException {
        Needs.that("Linux".equals(System.getProperty("os.name")) && NativeAccess.isX86(), "needs Linux on x86-64");
        Files.writeString(folder(NIC).resolve("vendor"), "0x8086\n");
        Files.writeString(folder(NIC).resolve("device"), "0x10d3\n");
    }

    @Test
    void shouldRefuseWhatIsNotASupportedDevice() throws IOException {
        assertRefused("eth0", "takes a PCI address", "lspci");
        assertRefused("../../03:00.0", "takes a PCI address");
        assertRefused("04:00.0", "no PCI device 0000:04:00.0");
        Files.writeString(folder(NIC).resolve("device"), "0x1533\n");
        assertRefused(NIC, "8086:1533", "82574L", "AF_XDP");
    }

    @Test
    void shouldNameEachStepUntilTheDeviceIsReady() throws IOException {
        assertRefused(NIC, "no IOMMU", "intel_iommu=on");

        Path group = root.resolve("sys/kernel/iommu_groups/7");
        Files.createDirectories(group.resolve("devices").resolve(NIC));
        Files.createDirectories(group.resolve("devices").resolve(NEIGHBOUR));
        Files.createSymbolicLink(folder(NIC).resolve("iommu_group"), group);
        assertRefused(NIC, "is not bound to vfio-pci", "drivers_probe");
        bind(NIC, "e1000e");
        assertRefused(NIC, "held by the kernel's driver e1000e", "driver/unbind");

        bind(NIC, "vfio-pci");
        bind(NEIGHBOUR, "igb");
        assertRefused(NIC, "shares IOMMU group 7 with " + NEIGHBOUR, "igb");
        bind(NEIGHBOUR, "pcieport");
        assertRefused(NIC, "dev/vfio/7", "chown");

        Files.createFile(Files.createDirectories(root.resolve("dev/vfio")).resolve("7"));
        assertThat(IntelOpener.check(new PciDevice(root, "03:00.0"))).isEqualTo("82574L at " + NIC);
    }
}
