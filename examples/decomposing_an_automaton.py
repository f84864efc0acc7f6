"""What is a clock with a reset button made of, and does the cascade of its parts keep the same time?"""

import cascades

HOURS = 12
tick = [(hour + 1) % HOURS for hour in range(HOURS)]
reset = [0] * HOURS
clock = [tick, reset]

halves = cascades.cover(clock, identify=[[0, 6]])
print(halves)
print(
    "The top forgets which half of the dial the hand is in; the kernel has", halves.kernel().size, "arrows.\n"
)

primes = cascades.decompose(clock, prime=True)
primes.verify()
print(primes)
print("Its simple groups:", *(c.name for level in primes.levels for c in level if c.kind == "group"), "\n")

hour, coordinates = 10, primes.lift_state(10)[0]
for name, button in [("tick", tick), ("tick", tick), ("tick", tick), ("reset", reset), ("tick", tick)]:
    (cascade,) = primes.lift(button)
    hour, coordinates = button[hour], cascade(coordinates)
    assert primes.interpret_state(coordinates) == hour
    print(f"{name:<6}{coordinates} is hour {hour}")
