// Oracle ROUTINE SEED N: the next N values from System.Random, as raw little-endian int64 or float64.
using System;
using System.IO;

class Oracle {
    static void Main(string[] args) {
        string[] routine = args[0].Split(':');
        var random = new Random(int.Parse(args[1]));
        int n = int.Parse(args[2]);
        var bytes = new byte[n];
        if (routine[0] == "NextBytes") random.NextBytes(bytes);
        using (var output = new BinaryWriter(new BufferedStream(Console.OpenStandardOutput()))) {
            for (int i = 0; i < n; i++) {
                if (routine[0] == "NextDouble") output.Write(random.NextDouble());
                else if (routine[0] == "NextBytes") output.Write((long)bytes[i]);
                else if (routine[0] == "seeds") output.Write(SumOfHistory(new Random(i * 1000003)));
                else if (routine[0] != "Next") throw new ArgumentException(args[0]);
                else if (routine.Length == 1) output.Write((long)random.Next());
                else if (routine.Length == 2) output.Write((long)random.Next(int.Parse(routine[1])));
                else output.Write((long)random.Next(int.Parse(routine[1]), int.Parse(routine[2])));
            }
        }
    }

    static long SumOfHistory(Random random) {
        long sum = 0;
        for (int i = 0; i < 55; i++) sum += random.Next();
        return sum;
    }
}
