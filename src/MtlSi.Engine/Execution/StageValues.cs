using MtlSi.Engine.Planning;

namespace MtlSi.Engine.Execution;

/// <summary>
/// The outputs in memory. One is loaded when a running stage first asks for it, and let go after its last reader.
/// </summary>
internal sealed class StageValues
{
    private readonly Plan plan;
    private readonly Dictionary<PlannedStage, Slot> slots;

    public StageValues(Plan plan)
    {
        this.plan = plan;
        slots = plan.Graph.Stages.ToDictionary(stage => stage, _ => new Slot());
        foreach (var input in plan.ToRun.SelectMany(stage => stage.Inputs))
            slots[input].Readers++;
    }

    public object? Get(PlannedStage stage)
    {
        var slot = slots[stage];
        lock (slot)
        {
            if (!slot.IsHeld)
            {
                if (!plan.Cache!.TryLoad(stage, out var value))
                    throw new ReplanException($"the cache entry of {stage.Name} was removed or damaged during the run");
                slot.Value = value;
                slot.IsHeld = true;
            }

            return slot.Value;
        }
    }

    public void Finish(PlannedStage stage, object? output)
    {
        lock (slots[stage])
            (slots[stage].Value, slots[stage].IsHeld) = (output, true);
        foreach (var slot in stage.Inputs.Select(input => slots[input]))
        {
            lock (slot)
            {
                if (--slot.Readers == 0)
                    (slot.Value, slot.IsHeld) = (null, false);
            }
        }
    }

    private sealed class Slot
    {
        public object? Value { get; set; }

        public bool IsHeld { get; set; }

        public int Readers { get; set; }
    }
}
