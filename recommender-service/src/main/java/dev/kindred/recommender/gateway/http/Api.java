package dev.kindred.recommender.gateway.http;

import java.util.List;

/** One feature's routes. */
public interface Api {
    List<Route> routes();

    /** The name of the resource openapi/NAME.yaml that describes them. */
    String description();
}
