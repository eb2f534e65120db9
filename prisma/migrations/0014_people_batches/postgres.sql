CREATE TABLE "PeopleBatch" (
    "seq" SERIAL NOT NULL,
    "data" TEXT COLLATE "C" NOT NULL,

    CONSTRAINT "PeopleBatch_pkey" PRIMARY KEY ("seq")
);
