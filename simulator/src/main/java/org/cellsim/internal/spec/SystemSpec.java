package org.cellsim.internal.spec;

/** What a point simulates. */
public sealed interface SystemSpec permits SlottedSpec, QueueSpec, RouteSpec {}
