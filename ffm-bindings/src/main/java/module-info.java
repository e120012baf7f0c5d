import org.jspecify.annotations.NullMarked;

/** Links and scheduling on Linux. */
@NullMarked
module org.taktbus.linux {
    requires transitive org.taktbus.engine;
}
