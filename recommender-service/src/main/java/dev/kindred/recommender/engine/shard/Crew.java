package dev.kindred.recommender.engine.shard;

import static java.util.Objects.requireNonNull;

import dev.kindred.recommender.engine.math.SparseRows;
import dev.kindred.shared.Internal;
import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BinaryOperator;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/**
 * One member's view of those that build a model together. All run the same code, each on its own range of the users, and
 * the ranges follow each other in the order of the members. So every member must make the same calls in the same order,
 * from one thread; only {@link Desk#ask} is free of that. A member that waits throws once the build is given up.
 */
@Internal
public final class Crew {
    public static final int LEADER = 0;

    /** The most numbers of a long array that travel in one message. */
    public static final int PIECE = 1 << 18;

    private static final int DOOR = 0;
    private static final long CHECK_MILLIS = 200;

    /** How a member reaches the others. */
    public interface Line {
        /** Returns what the member's {@link #receive} does. */
        byte[] call(int member, int desk, byte[] question);

        /** Throws if the build cannot go on. */
        void check();
    }

    /** Where every member answers one kind of question, on any thread. */
    public final class Desk<Q, A> {
        private final int number = ++opened;
        private final Form<Q> questions;
        private final Form<A> answers;
        private final Function<Q, A> own;

        private Desk(Form<Q> questions, Form<A> answers, Function<Q, A> own) {
            this.questions = questions;
            this.answers = answers;
            this.own = own;
        }

        /** This member's own answer is not a copy. */
        public A ask(int member, Q question) {
            return member == self
                    ? own.apply(question)
                    : answers.from(line.call(member, number, questions.bytesOf(question)));
        }

        /** Waits until all have asked what they need. */
        public void close() {
            meet();
            desks.remove(number);
        }
    }

    private final int size;
    private final int self;
    private final Line line;
    private final Map<Integer, UnaryOperator<byte[]>> desks = new ConcurrentHashMap<>();

    /** By member, how many meetings it has come to. */
    private final int[] arrivals;

    private int opened = DOOR;

    public Crew(int size, int self, Line line) {
        this.size = size;
        this.self = self;
        this.line = line;
        arrivals = new int[size];
        desks.put(DOOR, message -> {
            int[] arrival = Form.INTS.from(message);
            arrive(arrival[0], arrival[1]);
            return new byte[0];
        });
    }

    /** For a build that holds all users itself. */
    public static Crew alone() {
        return new Crew(1, LEADER, new Line() {
            @Override
            public byte[] call(int member, int desk, byte[] question) {
                throw new IllegalArgumentException("a crew of one has no member " + member);
            }

            @Override
            public void check() {}
        });
    }

    public int size() {
        return size;
    }

    public int self() {
        return self;
    }

    /** Answers another member. Asking twice does no harm. */
    public byte[] receive(int desk, byte[] question) {
        return requireNonNull(desks.get(desk), "the members are out of step").apply(question);
    }

    /** Waits until every member has come this far. */
    public void meet() {
        int meeting = arrivals[self] + 1;
        arrive(self, meeting);
        for (int member = 0; member < size; member++) {
            if (member != self) {
                line.call(member, DOOR, Form.INTS.bytesOf(new int[] {self, meeting}));
            }
        }
        await(meeting);
    }

    private synchronized void arrive(int member, int meeting) {
        arrivals[member] = Math.max(arrivals[member], meeting);
        notifyAll();
    }

    private synchronized void await(int meeting) {
        try {
            while (Arrays.stream(arrivals).anyMatch(last -> last < meeting)) {
                line.check();
                wait(CHECK_MILLIS);
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new CancellationException("the build was interrupted");
        }
    }

    /** Waits until all have opened theirs. */
    public <Q, A> Desk<Q, A> open(Form<Q> questions, Form<A> answers, Function<Q, A> own) {
        Desk<Q, A> desk = new Desk<>(questions, answers, own);
        desks.put(desk.number, question -> answers.bytesOf(own.apply(questions.from(question))));
        meet();
        return desk;
    }

    /** What one member works out, for all. */
    public <T> T from(int member, Form<T> form, Supplier<T> work) {
        T made = member == self ? work.get() : null;
        Desk<int[], T> desk = open(Form.INTS, form, nothing -> requireNonNull(made));
        T value = desk.ask(member, new int[0]);
        desk.close();
        return value;
    }

    /** Passes a value from each member to the next, for sums whose order matters. */
    public <T> T relay(Form<T> form, T first, UnaryOperator<T> step) {
        T value = first;
        for (int member = 0; member < size; member++) {
            T before = value;
            value = from(member, form, () -> step.apply(before));
        }
        return value;
    }

    /** @param join is applied in the order of the members, and must change neither of its arguments */
    public <T> T fold(Form<T> form, T own, BinaryOperator<T> join) {
        Desk<int[], T> desk = open(Form.INTS, form, nothing -> own);
        T value = desk.ask(0, new int[0]);
        for (int member = 1; member < size; member++) {
            value = join.apply(value, desk.ask(member, new int[0]));
        }
        desk.close();
        return value;
    }

    public long sum(long own) {
        return sum(new long[] {own})[0];
    }

    public long[] sum(long[] own) {
        return fold(
                Form.LONGS,
                own,
                (left, right) -> IntStream.range(0, own.length)
                        .mapToLong(i -> left[i] + right[i])
                        .toArray());
    }

    public int[] sum(int[] own) {
        return fold(
                Form.INTS,
                own,
                (left, right) -> IntStream.range(0, own.length)
                        .map(i -> left[i] + right[i])
                        .toArray());
    }

    /** For numbers that are 0 on all members but one, and so need no rounding. */
    public float[] merge(float[] own) {
        return fold(Form.FLOATS, own, (left, right) -> {
            float[] both = new float[own.length];
            for (int i = 0; i < both.length; i++) {
                both[i] = left[i] + right[i];
            }
            return both;
        });
    }

    public int[] concat(int[] own) {
        if (size == 1) {
            return own;
        }
        Ranges parts = number(own.length);
        int[] all = new int[parts.end()];
        Desk<int[], int[]> desk = open(Form.INTS, Form.INTS, range -> Arrays.copyOfRange(own, range[0], range[1]));
        for (int member = 0; member < size; member++) {
            for (int from = 0; from < parts.size(member); from += PIECE) {
                int[] piece = desk.ask(member, new int[] {from, Math.min(parts.size(member), from + PIECE)});
                System.arraycopy(piece, 0, all, parts.from(member) + from, piece.length);
            }
        }
        desk.close();
        return all;
    }

    /** All members' rows. */
    public SparseRows concat(SparseRows own) {
        return new SparseRows(
                own.columnCount(), Ranges.ofSizes(concat(own.rowLengths())).starts(), concat(own.columns()));
    }

    /** Numbers the things of which this member has so many, through all members. */
    public Ranges number(int own) {
        int[] sizes = new int[size];
        sizes[self] = own;
        return Ranges.ofSizes(sum(sizes));
    }
}
