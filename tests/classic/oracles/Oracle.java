// Oracle ROUTINE SEED N: the next N values from java.util.Random, as raw little-endian int64 or float64.
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;

public class Oracle {
    public static void main(String[] args) throws Exception {
        String[] routine = args[0].split(":");
        Random random = new Random(Long.parseLong(args[1]));
        int n = Integer.parseInt(args[2]);
        ByteBuffer out = ByteBuffer.allocate(8 * n).order(ByteOrder.LITTLE_ENDIAN);
        List<Integer> deck = new ArrayList<>();
        if (routine[0].equals("shuffle")) {
            for (int i = 0; i < n; i++) deck.add(i);
            Collections.shuffle(deck, random);
        }
        byte[] bytes = new byte[7];
        for (int i = 0; i < n; i++) {
            switch (routine[0]) {
                case "nextInt" -> out.putLong(routine.length > 1 ? random.nextInt(Integer.parseInt(routine[1])) : random.nextInt());
                case "nextLong" -> out.putLong(random.nextLong());
                case "nextBoolean" -> out.putLong(random.nextBoolean() ? 1 : 0);
                case "nextFloat" -> out.putDouble(random.nextFloat());
                case "nextDouble" -> out.putDouble(random.nextDouble());
                case "nextGaussian" -> out.putDouble(random.nextGaussian());
                case "mixed" -> out.putDouble(i % 2 == 0 ? random.nextGaussian() : random.nextDouble());
                case "shuffle" -> out.putLong(deck.get(i));
                case "range" -> out.putLong(random.nextInt(Integer.parseInt(routine[1]), Integer.parseInt(routine[2])));
                case "nextBytes" -> {
                    if (i % 7 == 0) random.nextBytes(bytes);
                    out.putLong(bytes[i % 7]);
                }
                case "setSeed" -> {
                    out.putDouble(random.nextGaussian());
                    random.setSeed(i - 1000);
                }
                default -> throw new IllegalArgumentException(args[0]);
            }
        }
        System.out.write(out.array());
        System.out.flush();
    }
}
