"""Gymnasium's blackjack, played at random."""

import gymnasium

game = gymnasium.make("Blackjack-v1")
game.action_space.seed(1)
game.reset(seed=1)
winnings = 0.0
for _ in range(40_000):
    _, reward, ended, _, _ = game.step(game.action_space.sample())
    winnings += float(reward)
    if ended:
        game.reset()
print(winnings)
