package org.cellsim.validation.internal.catalog;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.DoubleConsumer;
import java.util.function.Predicate;
import org.cellsim.internal.spec.SystemSpec;
import org.cellsim.validation.internal.model.Answer;
import org.cellsim.validation.internal.model.Family;
import org.cellsim.validation.internal.model.Model;
import org.cellsim.validation.internal.model.Subject;
import org.cellsim.validation.internal.model.Unmet;
import org.cellsim.validation.internal.model.Vocabulary;
import org.cellsim.validation.internal.model.classes.ClassChain;
import org.cellsim.validation.internal.model.classes.ClassLevels;
import org.cellsim.validation.internal.model.classes.Conservation;
import org.cellsim.validation.internal.model.classes.PriorityWaits;
import org.cellsim.validation.internal.model.continuous.ErlangB;
import org.cellsim.validation.internal.model.continuous.LatencyBound;
import org.cellsim.validation.internal.model.continuous.LinkQueueing;
import org.cellsim.validation.internal.model.continuous.Md1;
import org.cellsim.validation.internal.model.continuous.Mdc;
import org.cellsim.validation.internal.model.continuous.Mg1;
import org.cellsim.validation.internal.model.continuous.Mm1;
import org.cellsim.validation.internal.model.continuous.Mm1k;
import org.cellsim.validation.internal.model.continuous.Mmc;
import org.cellsim.validation.internal.model.continuous.Mmck;
import org.cellsim.validation.internal.model.continuous.StoreAndForward;
import org.cellsim.validation.internal.model.flows.DctcpQueue;
import org.cellsim.validation.internal.model.flows.ProcessorSharing;
import org.cellsim.validation.internal.model.flows.RenoSawtooth;
import org.cellsim.validation.internal.model.flows.WindowRate;
import org.cellsim.validation.internal.model.hosts.MulticastFifo;
import org.cellsim.validation.internal.model.hosts.NetworkCalculus;
import org.cellsim.validation.internal.model.hosts.PolicerChain;
import org.cellsim.validation.internal.model.input.HolDelay;
import org.cellsim.validation.internal.model.input.HolLimit;
import org.cellsim.validation.internal.model.input.HolLossBound;
import org.cellsim.validation.internal.model.input.HolSaturation;
import org.cellsim.validation.internal.model.input.IslipThroughput;
import org.cellsim.validation.internal.model.input.OutputQueueingBound;
import org.cellsim.validation.internal.model.input.PimSaturation;
import org.cellsim.validation.internal.model.input.Unbuffered;
import org.cellsim.validation.internal.model.network.FirstStage;
import org.cellsim.validation.internal.model.network.HopCount;
import org.cellsim.validation.internal.model.network.KruskalSnir;
import org.cellsim.validation.internal.model.network.Patel;
import org.cellsim.validation.internal.model.output.BatchFifo;
import org.cellsim.validation.internal.model.output.Bufferless;
import org.cellsim.validation.internal.model.output.CbrPhases;
import org.cellsim.validation.internal.model.output.Convolution;
import org.cellsim.validation.internal.model.output.EffectiveBandwidth;
import org.cellsim.validation.internal.model.output.Fluid;
import org.cellsim.validation.internal.model.output.KimPark;
import org.cellsim.validation.internal.model.output.Knockout;
import org.cellsim.validation.internal.model.output.Md1s;
import org.cellsim.validation.internal.model.output.MixedRates;
import org.cellsim.validation.internal.model.output.Ndd1;
import org.cellsim.validation.internal.model.output.Ndd1Tail;
import org.cellsim.validation.internal.model.output.OnOffChain;
import org.cellsim.validation.internal.model.output.PacketFifo;
import org.cellsim.validation.internal.model.output.PittsDelay;
import org.cellsim.validation.internal.model.output.StoredPackets;
import org.cellsim.validation.internal.model.output.TailAsLoss;
import org.cellsim.validation.internal.model.shared.Headroom;
import org.cellsim.validation.internal.model.shared.PushOutDelay;
import org.cellsim.validation.internal.model.shared.SharedChain;
import org.cellsim.validation.internal.model.shared.ThresholdLevel;
import org.cellsim.validation.internal.model.shared.ZhangSun;
import org.cellsim.validation.result.ModelResult;
import org.cellsim.validation.result.PointAnalysis;

/** Every model, and the analysis of a system by those that apply to it. */
public final class ModelCatalog {
  private static final List<Model> MODELS =
      List.of(
          new BatchFifo(),
          new PacketFifo(),
          new MixedRates(),
          new StoredPackets(true),
          new StoredPackets(false),
          new Headroom(),
          new TailAsLoss(),
          new PittsDelay(),
          new Knockout(),
          new Ndd1(),
          new Ndd1Tail(),
          new CbrPhases(),
          new OnOffChain(),
          new Fluid(),
          new Bufferless(),
          new EffectiveBandwidth(),
          new KimPark(),
          new Md1s(),
          new Convolution(),
          new SharedChain(),
          new ZhangSun(),
          new PushOutDelay(),
          new ThresholdLevel(),
          new ClassChain(),
          new PriorityWaits(),
          new Conservation(),
          new ClassLevels(),
          new HolSaturation(),
          new HolLimit(),
          new HolDelay(),
          new HolLossBound(),
          new Unbuffered(),
          new PimSaturation(),
          new IslipThroughput(),
          new OutputQueueingBound(),
          new WindowRate(),
          new RenoSawtooth(),
          new DctcpQueue(),
          new ProcessorSharing(),
          new MulticastFifo(),
          new PolicerChain(),
          new NetworkCalculus(),
          new Patel(),
          new FirstStage(),
          new HopCount(),
          new KruskalSnir(),
          new Mm1(),
          new Mm1k(),
          new Md1(),
          new Mg1(),
          new Mmc(),
          new Mmck(),
          new ErlangB(),
          new Mdc(),
          new StoreAndForward(),
          new LatencyBound(),
          new LinkQueueing());

  private ModelCatalog() {}

  public static List<Model.About> all() {
    return MODELS.stream().map(Model::about).toList();
  }

  /** Tells whether the model of this name gives a bound from above. */
  public static boolean isWorstCase(String name) {
    return MODELS.stream()
        .anyMatch(model -> model.isWorstCase() && model.about().name().equals(name));
  }

  /**
   * Analyses systems on so many threads, since one chain can take seconds, and tells {@code
   * progress} the share done.
   */
  public static List<PointAnalysis> analyze(
      List<SystemSpec> systems, int threads, DoubleConsumer progress) {
    // A chain may need some hundred megabytes.
    long fitting = Math.max(1, Runtime.getRuntime().maxMemory() >> 29);
    ExecutorService pool = Executors.newFixedThreadPool((int) Math.min(threads, fitting));
    try {
      List<CompletableFuture<PointAnalysis>> pending =
          systems.stream()
              .map(
                  system ->
                      CompletableFuture.supplyAsync(() -> analyze(system, about -> true), pool))
              .toList();
      List<PointAnalysis> all = new ArrayList<>();
      for (CompletableFuture<PointAnalysis> next : pending) {
        all.add(next.join());
        progress.accept((double) all.size() / systems.size());
      }
      return List.copyOf(all);
    } catch (CompletionException e) {
      if (e.getCause() instanceof Error error) {
        throw error;
      }
      throw e.getCause() instanceof RuntimeException cause ? cause : e;
    } finally {
      pool.shutdownNow();
    }
  }

  /** Tries the wanted models of the system's family. */
  public static PointAnalysis analyze(SystemSpec system, Predicate<Model.About> wanted) {
    Subject subject = new Subject(system);
    List<ModelResult> results = new ArrayList<>();
    Map<String, String> rejected = new LinkedHashMap<>();
    for (Model model : MODELS) {
      Model.About about = model.about();
      if (about.families().contains(Family.of(system)) && wanted.test(about)) {
        try {
          // This comes second, since a model's own reason says more.
          Answer answer = model.solve(subject);
          Vocabulary.require(system, model.isWorstCase());
          results.add(answer.toResult(about));
        } catch (Unmet unmet) {
          rejected.put(about.name(), String.valueOf(unmet.getMessage()));
        }
      }
    }
    results.sort(Comparator.comparing(ModelResult::kind));
    return new PointAnalysis(List.copyOf(results), Collections.unmodifiableMap(rejected));
  }
}
