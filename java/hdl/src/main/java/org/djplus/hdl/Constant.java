package org.djplus.hdl;

/** One of the design's enum members or parameters, and where it is declared. Its text is its full name. */
final class Constant {
    /** Null for a constant of a package, or of no scope. */
    final String module;
    /** The path from the testbench to an instance of the module, or the package. It ends in its separator. */
    final String scope;
    final String name;

    Constant(String module, String scope, String name) {
        this.module = module;
        this.scope = scope;
        this.name = name;
    }

    @Override
    public String toString() {
        return scope + name;
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof Constant && toString().equals(other.toString());
    }

    @Override
    public int hashCode() {
        return toString().hashCode();
    }
}
