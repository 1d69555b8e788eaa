using GpIdent;
using GpIdent.Data;
using GpIdent.Reports;
using GpIdent.Simulation;
using Microsoft.Extensions.DependencyInjection;

// Three decaying waves, which obey u_t = 0.1·u_xx. Time varies fastest: values[i * 101 + n] is u(x_i, t_n).
static double Heat(double x, double t) => Enumerable.Range(1, 3).Sum(k => Math.Exp(-0.1 * k * k * t) * Math.Sin((k * x) + k) / k);
double[] values = [.. from i in Enumerable.Range(0, 128) from n in Enumerable.Range(0, 101) select Heat(Math.Tau * i / 128, 0.02 * n)];

var x = new Axis("x", start: 0, step: Math.Tau / 128, count: 128);
var t = Axis.Between("t", first: 0, last: 2, count: 101);
var data = new Trajectory(new Grid(x, t), new Field("u", values));
var result = new Identifier().Identify(data);
Console.Write(TextReport.Render(result));

foreach (var term in result.Equations[0].Terms)
{
    var (value, error) = (term.Coefficient.Values.Span[0], term.Coefficient.StandardErrors.Span[0]);
    Console.WriteLine($"{term.Term} starts at {value:G3} with standard error {error:G1}");
}

double[] depths = [0, 0.4, 1.1, 1.5, 2.2, 2.6, 3.3, 4];
double[] times = [.. Enumerable.Range(0, 101).Select(n => 0.04 * n)];
double[] readings = [.. from depth in depths from time in times select Heat(depth, time)];
var probe = Observations.OnLattice([new("x", depths, Boundary.Open), new("t", times, Boundary.Open)], [new Field("u", readings)]);
var law = new Identifier().IdentifyFrom(probe).Equations[0];
Console.WriteLine($"Eight sensors give {string.Join(" and ", law.Terms.Select(term => term.Term))}");

var configuration = PipelineConfiguration.FromPreset("gp-ident")
    .With("differentiator.window=0", "basis.sizes.x=1", "basis.sizes.t=1");
var options = new RunOptions { MaxThreads = 1, Progress = new Progress<string>(Console.Error.WriteLine) };
using var timeout = new CancellationTokenSource(TimeSpan.FromMinutes(5));
var published = new Identifier().Identify(data, configuration, options, timeout.Token);
Console.WriteLine($"gp-ident finds {string.Join(" and ", published.Equations[0].Terms.Select(term => term.Term))}");

using var services = new ServiceCollection().AddGpIdent(configuration).BuildServiceProvider();
var identifier = services.GetRequiredService<Identifier>();

var folder = Directory.CreateTempSubdirectory().FullName;
ResultFolder.Save(result, folder);
var stored = ResultFolder.Load(folder);
var forecast = Predictor.Run(stored, identifier.DenoiseAs(data, stored), new PredictionOptions { Until = 3 });
Console.WriteLine($"The forecast reaches t = {forecast.Trajectory.Grid.Time.End:G3}");
Directory.Delete(folder, recursive: true);
