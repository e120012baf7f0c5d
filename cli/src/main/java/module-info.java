import org.jspecify.annotations.NullMarked;

/** The takt command. */
@NullMarked
module org.taktbus.cli {
    requires org.taktbus.engine;
    requires org.taktbus.linux;
    requires org.taktbus.motion;
    requires org.taktbus.powerlink;
    requires org.taktbus.mechatrolink;
    requires org.taktbus.rapienet;
    requires org.taktbus.pnet;
    requires org.taktbus.hse;
    requires com.google.gson;
    requires HdrHistogram;
    requires info.picocli;
    requires java.management;
    requires jdk.jfr;
    requires jdk.management;
}
