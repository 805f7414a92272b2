package org.cellsim.spark;

import java.lang.reflect.Field;
import java.util.Arrays;
import org.apache.spark.SparkConf;
import org.apache.spark.deploy.master.Master;
import org.apache.spark.deploy.worker.Worker;
import org.apache.spark.internal.config.package$;
import org.apache.spark.rpc.RpcAddress;
import org.apache.spark.rpc.RpcEndpoint;
import org.apache.spark.rpc.RpcEnv;
import org.apache.spark.ui.WebUI;
import scala.Option;

/**
 * Spark's own master or worker, for {@code local-cluster}: on the loopback address, and with its
 * web interface shut as soon as it is up, since Spark has no setting that keeps it off.
 */
public final class LocalDaemon {
  private static final int WORKER_MEGABYTES = 1024;

  private LocalDaemon() {}

  /** Starts a master or, given a master's address and a work folder, a worker with one core. */
  public static void main(String[] args) throws ReflectiveOperationException, InterruptedException {
    SparkConf settings = new SparkConf().set("spark.master.rest.enabled", "false");
    org.apache.spark.SecurityManager security =
        new org.apache.spark.SecurityManager(
            settings, Option.empty(), package$.MODULE$.AUTH_SECRET_FILE());
    String role = args.length == 0 ? "Master" : "Worker";
    RpcEnv network = RpcEnv.create("spark" + role, "127.0.0.1", 0, settings, security, false);
    RpcEndpoint daemon =
        args.length == 0
            ? new Master(network, network.address(), 0, security, settings)
            : new Worker(
                network,
                0,
                1,
                WORKER_MEGABYTES,
                new RpcAddress[] {RpcAddress.fromSparkURL(args[0])},
                role,
                args[1],
                settings,
                security,
                Option.empty(),
                null);
    network.setupEndpoint(role, daemon);
    Field pages =
        Arrays.stream(daemon.getClass().getDeclaredFields())
            .filter(field -> WebUI.class.isAssignableFrom(field.getType()))
            .findFirst()
            .orElseThrow();
    pages.setAccessible(true);

    while (!(pages.get(daemon) instanceof WebUI bound && bound.boundPort() > 0)) {
      Thread.sleep(50);
    }
    // The daemon reads the port just after binding it, which it must still be able to do.
    Thread.sleep(1000);
    ((WebUI) pages.get(daemon)).stop();
    System.out.println("ready at " + network.address().toSparkURL());
    network.awaitTermination();
  }
}
