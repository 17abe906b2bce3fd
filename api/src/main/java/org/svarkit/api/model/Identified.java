package org.svarkit.api.model;

/** What an identification scheme finds: one structural model, or a set of them. */
public sealed interface Identified permits StructuralModel, IdentifiedSet {}
